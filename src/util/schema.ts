import type { z } from 'zod';

/** A field that its object is still worth having without. A wrong value reads as a missing one. */
export const orNothing = <T extends z.ZodType>(schema: T) => schema.optional().catch(undefined);
