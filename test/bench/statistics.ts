export function percentile(values, share) {
  return values.toSorted((first, second) => first - second)[Math.floor((values.length - 1) * share)];
}

export function median(values) {
  return percentile(values, 0.5);
}

/**
 * Measures each subject in turn, round after round, so that a slow spell hits them all alike. A subject leaves
 * after its `maxRounds`. Gives the median of each figure, by the subject's name.
 */
export async function medians(rounds, subjects, measure) {
  const samples = new Map(subjects.map(({ name }) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const subject of subjects.filter(({ maxRounds = rounds }) => round < maxRounds)) {
      samples.get(subject.name).push(await measure(subject, round));
    }
  }
  const figures = {};
  for (const [name, runs] of samples) {
    for (const figure of Object.keys(runs[0])) {
      figures[figure] = { ...figures[figure], [name]: median(runs.flatMap((run) => run[figure] ?? [])) };
    }
  }
  return figures;
}
