const FIRST_SPAN = 60;

/** Chooses the moment of each kill. */
export class Killer {
  /** By activity, the milliseconds within which a kill falls. They follow the speed of the machine. */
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
    if (!this.#spans.has(name)) this.#spans.set(name, performance.now() - start);
  }

  /**
   * Kills the victim while `act` runs, or else the instant it ends. Two kills in three come after a random time. The
   * third comes at one of the first `cues` cues, since the gaps around those are too narrow to hit by chance.
   */
  async during({ name, cues = 0 }, victim, act) {
    const span = this.#spans.get(name) ?? FIRST_SPAN;
    const isCued = this.random.chance(1 / 3) && cues > 0;
    let cuesLeft = this.random.between(1, cues);
    const delay = this.random.fraction() * span;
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
    if (!isCued) this.#spans.set(name, span * (isKilled ? 1.03 : 0.75));
    kill();
    const [, signal] = await victim.ended;
    return signal === 'SIGKILL';
  }
}
