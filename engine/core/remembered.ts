/** A pure function of a text that keeps its latest answers. For values that recur, as dates do in a report. */
export function remembered<Answer>(work: (text: string) => Answer, most = 4096): (text: string) => Answer {
  const answers = new Map<string, Answer>();
  return (text) => {
    const known = answers.get(text);
    if (known !== undefined) return known;
    if (answers.size >= most) answers.clear();
    const answer = work(text);
    // A copy, since a slice would keep alive all of the text that it was cut from.
    answers.set(Buffer.from(text).toString(), answer);
    return answer;
  };
}
