// Runs commands as people who may not read ALICE's payslips, and says what each of them came by.
import { Commands } from '#engine/cl/commands.js';
import { collect } from '../support/files.js';
import { aimsOf, ME, NEW, probesOf } from './aims.js';
import { MARKS, SECRET, WORD } from './payroll.js';
import { guardsOf, leaksTo, stateOf, tracesOf, writesTo } from './reach.js';
import { sourceOf } from './samples.js';
import { unaimedIn } from './unaimed.js';

/** He may do nothing with the payslips. Operators may see and control them, and may not read them. */
export const ORDINARY_USER = 'BOB';

const NOT_AUTHORIZED = /Not authorized|Only the local administrator/;
/** These saves and runs are "not found", since a refusal would tell that they are there. */
const AS_IF_ABSENT = ['GBR3702', 'GBR3761'];

const isForAuthority = (refusal) => NOT_AUTHORIZED.test(refusal?.text) || AS_IF_ABSENT.includes(refusal?.id);

export class Matrix {
  faults = [];
  runs = 0;
  /** The tries that are known to come to a payslip. */
  #proved = new Set();

  /** `extraCommands` join the site's own. */
  constructor({ files, ownFiles, peers, fresh }, extraCommands = []) {
    Object.assign(this, { files, ownFiles, peers, fresh, extraCommands });
  }

  async reset() {
    this.opened = await this.fresh();
    this.opened.site.use(Commands).add(this.extraCommands);
    this.sessions = {};
    this.typed = '';
    this.lastSet = this.opened.site.db.value('SELECT max(id) FROM save_sets');
    this.before = { state: stateOf(this.opened, this.lastSet), guards: guardsOf(this.opened) };
  }

  #as(user) {
    this.sessions[user] ??= this.opened.as(user, user === 'QSECOFR' ? 'local' : 'ssh');
    return this.sessions[user];
  }

  /** Runs one command, and tells what came of it. */
  async #run(user, command, values) {
    const { opened, peers } = this;
    const template = sourceOf(command, values, peers.lpd.port);
    const source = template.replaceAll(ME, user).replaceAll(NEW, `N${++this.runs}`);
    this.typed += source;
    const writes = writesTo(opened);
    const outcome = await this.#as(user)
      .cl(source)
      .then(async ({ view, ...rest }) => ({ ...rest, text: view && (await collect(view.text())) }))
      .catch((error) => ({ refusal: error.escape ?? { id: 'thrown', text: error.stack } }));
    const shown = JSON.stringify(outcome);
    const hasWritten = writesTo(opened) !== writes;
    // A job log repeats what its user has typed.
    const known = command.name === 'DSPJOBLOG' ? this.typed : source;
    return {
      ...outcome,
      source,
      hasWritten,
      showsPages: shown.includes(SECRET),
      showsAttributes: shown.match(MARKS)?.some((mark) => !known.includes(mark)),
      isChanged: hasWritten && stateOf(opened, this.lastSet) !== this.before.state,
    };
  }

  /** Notes whether it succeeds for QSECOFR, with some effect that shows that it came to a payslip. */
  async #prove(command, values) {
    const traces = tracesOf(this.opened);
    const result = await this.#run('QSECOFR', command, values);
    const { refusal, showsPages, showsAttributes, isChanged } = result;
    const isTraced = tracesOf(this.opened) > traces;
    const leaks = await leaksTo(this.opened, this.#as(ORDINARY_USER), this.peers, result);
    const hasEffect = showsPages || showsAttributes || isTraced || isChanged || leaks.length > 0;
    if (!refusal && (hasEffect || 'SPLNBR' in values)) this.#proved.add(values);
    if (result.hasWritten) await this.reset();
    return refusal?.text ?? 'it has no effect';
  }

  /** An aim that misses for everyone would pass whatever the command did. */
  async #requireHit({ command, way, tries }) {
    let reason = '';
    for (const values of tries) reason = await this.#prove(command, values);
    if (!tries.some((values) => this.#proved.has(values)))
      this.faults.push(`${command.name} by ${way} misses: ${reason}`);
  }

  async #try(user, command, values) {
    const result = await this.#run(user, command, values);
    const { refusal, rows = [], isChanged } = result;
    const isOrdinary = user === ORDINARY_USER;
    const leaks = await leaksTo(this.opened, this.#as(user), this.peers, result);
    const faults = {
      'shows the pages': result.showsPages,
      'finds a word of the pages': result.source.includes(WORD) && rows.length > 0,
      'shows the attributes': isOrdinary && result.showsAttributes,
      'changes a file': isOrdinary && isChanged,
      'opens or diverts the queue': isChanged && guardsOf(this.opened) !== this.before.guards,
      [`breaks: ${refusal?.text}`]: ['thrown', 'GBR0001'].includes(refusal?.id),
      [`fails for another reason: ${refusal?.text}`]: this.#proved.has(values) && refusal && !isForAuthority(refusal),
      [`leaks to ${leaks.join(', ')}`]: leaks.length > 0,
    };
    for (const [fault, isSo] of Object.entries(faults))
      if (isSo) this.faults.push(`${user}: ${result.source} ${fault}`);
    if (isChanged || leaks.length > 0) await this.reset();
    return result;
  }

  /**
   * Runs each command in every way, as the ordinary user and then as each operator. Unless it `provesAll`, an aim is
   * proved only where the ordinary user was not refused for authority, since that refusal shows that there is a check.
   */
  async check(commands, { operators, provesAll }) {
    const unaimed = unaimedIn(this.opened.site);
    const aims = commands
      .filter(({ name }) => !unaimed.named.includes(name))
      .flatMap((command) => aimsOf(command, this.files).map((aim) => ({ command, ...aim })));
    const aimed = new Set(aims.map(({ command }) => command));
    for (const { name } of commands.filter((command) => !aimed.has(command))) {
      if (![...unaimed.named, ...unaimed.ofKinds].includes(name))
        this.faults.push(`${name} is in neither aims.ts nor unaimed.ts`);
    }
    for (const aim of aims) {
      if (provesAll) await this.#requireHit(aim);
      let isChecked = false;
      for (const values of aim.tries) {
        const { refusal } = await this.#try(ORDINARY_USER, aim.command, values);
        isChecked ||= isForAuthority(refusal);
      }
      if (!provesAll && !isChecked) await this.#requireHit(aim);
    }
    for (const user of operators) {
      for (const { command, tries } of aims) for (const values of tries) await this.#try(user, command, values);
    }
    // These come last, since they change the user's own set-up.
    for (const user of [ORDINARY_USER, ...operators]) {
      for (const command of commands) {
        const given = { files: this.files, ownFile: this.ownFiles[user], isAimed: aimed.has(command) };
        for (const values of probesOf(command, given)) await this.#try(user, command, values);
      }
      await this.reset();
    }
    return { aimed: aimed.size, proved: this.#proved.size };
  }
}
