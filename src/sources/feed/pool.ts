/** How many of a topic's feeds are fetched at a time. */
export const AT_ONCE = 6;

/** Yields results as they come. Work is begun only as results are taken, so that few are held at once. */
export async function* mapAsCompleted<Input, Output>(
  inputs: readonly Input[],
  work: (input: Input) => Promise<Output>,
): AsyncIterable<Output> {
  const running = new Map<Input, Promise<[Input, Output]>>();
  const takeNext = async (): Promise<Output> => {
    const [input, output] = await Promise.race(running.values());
    running.delete(input);
    return output;
  };
  for (const input of inputs) {
    const result = work(input).then((output): [Input, Output] => [input, output]);
    // The reader may leave before this is raced.
    result.catch(() => {});
    running.set(input, result);
    if (running.size === AT_ONCE) yield await takeNext();
  }
  while (running.size > 0) yield await takeNext();
}
