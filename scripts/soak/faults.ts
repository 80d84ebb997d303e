import { createRandom } from '../../src/util/random.ts';

const FAILING_SHARE = 0.1;

export type Faults = ReturnType<typeof createFaults>;

/** Decides which calls to the loopback services fail. None does until `isOn` is set. */
export function createFaults(seed: number) {
  const random = createRandom(seed);
  const faults = {
    isOn: false,
    count: 0,
    choose<const T extends readonly unknown[]>(...kinds: T): T[number] | undefined {
      if (!faults.isOn || random.next() >= FAILING_SHARE) return undefined;
      faults.count++;
      return random.pick(kinds);
    },
  };
  return faults;
}
