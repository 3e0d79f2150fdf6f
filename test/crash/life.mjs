// The life of one data directory: it is made, killed in each activity in turn, and at last restored whole.
import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { INTAKE } from './activities/intake.mjs';
import { MAIL } from './activities/mail.mjs';
import { SAVES, siteRestore } from './activities/saves.mjs';
import { creation, recovery, upgrade } from './activities/starts.mjs';
import { WRITERS } from './activities/writers.mjs';
import { assertKept, makeDocument, someHeadings } from './documents.mjs';
import { Killer } from './killer.mjs';
import { startPeers } from './peers.mjs';
import { seeded } from './random.mjs';
import { Site } from './site.mjs';

const WORK = [...INTAKE, ...WRITERS, ...MAIL, ...SAVES];
/** These kill the start that follows a kill in some other activity. */
export const SECOND_KILLS = [upgrade, recovery];
export const ACTIVITIES = [...WORK, siteRestore, creation, ...SECOND_KILLS].map(({ name }) => name);

export class Life {
  #names = 0;
  #prepared = new Set();

  /** `tally` counts the kills and says when there have been enough. `only` names the activities, if not all. */
  constructor({ folder, seed, tally, spans, only = ACTIVITIES, passes = 2 }) {
    Object.assign(this, { tally, only, passes });
    this.random = seeded(seed);
    this.killer = new Killer(seeded(`${seed}/kills`), spans);
    this.site = new Site(join(folder, 'site'));
    this.branch = new Site(join(folder, 'branch'));
    this.volume = join(folder, 'volume');
  }

  #wants = (activity) => this.only.includes(activity.name) && this.tally.wantsMore();
  #newName = () => `D${String(++this.#names).padStart(5, '0')}`;

  async #killStart(activity, site) {
    if (!this.#wants(activity)) return;
    await this.tally.kill(activity.name, async () => {
      const { ready } = await activity.launch(site);
      await this.killer.during(activity, site, () => ready);
      const wasBusy = activity.wasBusy(site, await ready);
      site.stopReading();
      return wasBusy ? 'busy' : 'beside';
    });
  }

  async #setUp() {
    const { site } = this;
    await this.#killStart(creation, site);
    await site.start();
    await site.assertSound();
    assert.equal((await site.cl('WRKOUTQ PRT01')).length, 0);
    mkdirSync(this.volume);
    for (const command of ['CRTOUTQ INTAKE', `CRTVOL TAPE URI('${this.volume}')`]) await site.cl(command);
    // It has no part in any round, and must come through them all.
    this.bystander = makeDocument(this.random, this.#newName(), Array(40).fill('BYSTANDER'));
    await site.submit(this.bystander, 'QPRINT');
  }

  #newRound({ name }) {
    const { site, branch, peers, volume, random } = this;
    const documents = [];
    const newDocument = (headings = someHeadings(random)) => {
      documents.push(makeDocument(random, this.#newName(), headings));
      return documents.at(-1);
    };
    const cue = () => this.killer.cue();
    const note = (what) => this.tally.add(name, what);
    const naming = { newName: this.#newName, label: this.#newName() };
    return { site, branch, peers, volume, random, documents, newDocument, cue, note, ...naming };
  }

  async #play(activity, secondKill) {
    const round = this.#newRound(activity);
    const victim = round[activity.victim ?? 'site'];
    const act = () => activity.act(round);
    await this.tally.kill(activity.name, async () => {
      if (!this.#prepared.has(activity)) await activity.setUp?.(round);
      this.#prepared.add(activity);
      // The first time that a process does something, most of the time goes on loading code.
      if (activity.isRehearsed ?? true) {
        await activity.prepare?.(round);
        await this.killer.rehearse(activity.name, act);
      }
      await activity.prepare?.(round);
      if (!(await this.killer.during(activity, victim, act))) return undefined;
      return activity.wasBusy(round) ? 'busy' : 'beside';
    });
    victim.stopReading();
    if (secondKill) await this.#killStart(secondKill, victim);
    await victim.start();
    await activity.judge(round);
    await this.#judgeSite(victim);
    this.tally.add(activity.name, 'files', round.documents.length);
  }

  async #judgeSite(victim) {
    const { site } = this;
    assertKept([this.bystander], await site.readAll(await site.cl('WRKSPLF *ALL')));
    await victim.assertSound();
  }

  async run() {
    this.peers = await startPeers(this.branch, () => this.killer.cue());
    try {
      await this.#setUp();
      for (let pass = 0; pass < this.passes; pass++) {
        const secondKills = SECOND_KILLS.filter(this.#wants);
        for (const activity of this.random.shuffled(WORK)) {
          this.doing = activity.name;
          if (this.#wants(activity)) await this.#play(activity, secondKills.shift());
        }
      }
      this.doing = siteRestore.name;
      if (this.#wants(siteRestore)) await this.#play(siteRestore);
    } finally {
      await Promise.all([this.site.stop(), this.branch.stop()]);
      await this.peers.close();
    }
  }
}
