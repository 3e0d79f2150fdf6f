/** Until its work has once been seen to end, a span doubles, or a slow machine would be killed only at the outset. */
const UNMEASURED = { milliseconds: 250, growth: 2 };
/** From then on it settles where about one timed kill in seven comes too late. */
const GROWTH = 1.06;
const SHRINKAGE = 0.7;

/** Chooses the moment of each kill. */
export class Killer {
  /** By activity, the time within which a kill falls. It follows the speed of the machine. */
  #spans;
  #onCue;

  constructor(random, spans) {
    this.random = random;
    this.#spans = spans;
  }

  /** A peer has just seen something that cannot be taken back: an acknowledgement, a page, a message. */
  cue() {
    this.#onCue?.();
  }

  async rehearse(name, act) {
    const start = performance.now();
    await act();
    if (!this.#spans.has(name)) this.#spans.set(name, { milliseconds: performance.now() - start, growth: GROWTH });
  }

  /**
   * Kills the victim while `act` runs, or else the instant it ends. Two kills in three come after a random time. The
   * third comes at one of the first `cues` cues, since the gaps around those are too narrow to hit by chance.
   */
  async during({ name, cues = 0 }, victim, act) {
    const { milliseconds, growth } = this.#spans.get(name) ?? UNMEASURED;
    const isCued = this.random.chance(1 / 3) && cues > 0;
    let cuesLeft = this.random.between(1, cues);
    const delay = this.random.fraction() * milliseconds;
    let isKilled = false;
    const kill = () => {
      isKilled = true;
      victim.kill();
    };
    const timer = isCued ? undefined : setTimeout(kill, delay);
    this.#onCue = () => isCued && --cuesLeft === 0 && kill();
    try {
      await act();
    } catch (error) {
      if (!isKilled) throw error;
    } finally {
      clearTimeout(timer);
      this.#onCue = undefined;
    }
    const longer = { milliseconds: milliseconds * growth, growth };
    const shorter = { milliseconds: milliseconds * SHRINKAGE, growth: GROWTH };
    if (!isCued) this.#spans.set(name, isKilled ? longer : shorter);
    kill();
    const [, signal] = await victim.ended;
    return signal === 'SIGKILL';
  }
}
