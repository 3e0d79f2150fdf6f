const COLUMNS = {
  kills: 'Kills',
  busy: 'With that work under way',
  beside: 'Just before or after it',
  files: 'Files judged',
  flagged: 'Left to an operator',
};

/** Counts the kills of a run, by activity. */
export class Tally {
  kills = 0;
  #left;

  constructor(activities, wanted) {
    this.#left = wanted;
    const noughts = () => Object.fromEntries(Object.keys(COLUMNS).map((column) => [column, 0]));
    this.rows = Object.fromEntries(activities.map((name) => [name, noughts()]));
  }

  wantsMore() {
    return this.#left > 0;
  }

  /** No more are begun. */
  close() {
    this.#left = Number.NEGATIVE_INFINITY;
  }

  add(activity, column, count = 1) {
    this.rows[activity][column] += count;
  }

  /** `attempt` says where the kill fell, or nothing if the process had ended by itself. */
  async kill(activity, attempt) {
    this.#left--;
    const place = await attempt();
    if (!place) return void this.#left++;
    this.kills++;
    this.add(activity, 'kills');
    this.add(activity, place);
  }

  /** As Markdown. */
  table() {
    const rows = Object.entries(this.rows).filter(([, { kills }]) => kills > 0);
    const totals = Object.keys(COLUMNS).map((column) => rows.reduce((sum, [, row]) => sum + row[column], 0));
    return [
      ['Activity', ...Object.values(COLUMNS)],
      ['---', ...totals.map(() => '--:')],
      ...rows.map(([name, row]) => [name, ...Object.values(row)]),
      ['All', ...totals],
    ]
      .map((cells) => `| ${cells.join(' | ')} |`)
      .join('\n');
  }
}
