// Preloaded into a command, so that it runs on another day: its clock is CLOCK_SHIFT_MS ahead of the real one.
const shift = Number(process.env.CLOCK_SHIFT_MS);
const RealDate = Date;

globalThis.Date = new Proxy(RealDate, {
  construct: (target, args, subclass) =>
    Reflect.construct(target, args.length > 0 ? args : [RealDate.now() + shift], subclass),
  get: (target, key) => (key === 'now' ? () => RealDate.now() + shift : target[key]),
});
