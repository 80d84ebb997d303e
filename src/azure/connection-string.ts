/** The `Name=value` parts of an Azure connection string, or nothing if it is not made of them, each once. */
export function parseConnectionString(connectionString: string): Map<string, string> | undefined {
  const parts = new Map<string, string>();
  for (const part of connectionString.split(';').filter((part) => part.trim())) {
    const [, name, value] = /^\s*(\w+)=(.*\S)\s*$/.exec(part) ?? [];
    if (!name || !value) return undefined;
    // An SDK might use the other of the two, which has not been checked.
    if ([...parts.keys()].some((seen) => seen.toLowerCase() === name.toLowerCase()))
      return undefined;
    parts.set(name, value);
  }
  return parts;
}
