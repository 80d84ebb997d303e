import { setFlagsFromString } from 'node:v8';

/**
 * Has garbage collected once the heap has grown by half. Left alone, V8 lets it grow fourfold on a
 * machine with much memory, so that a long recount or import holds hundreds of MB of garbage.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=50');
}
