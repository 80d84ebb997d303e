import { SOURCES } from '../../sources/registry.ts';

/** One way to give a setting: a single name, or several that go together. */
type Form = readonly string[];

export const HUB_FORMS = ['EVENTHUB_CONNECTION', 'EVENTHUB_CONNECTION__fullyQualifiedNamespace'];

/** The three forms in which the Functions host takes a storage connection. */
export const listStorageForms = (prefix: string): string[] => [
  prefix,
  `${prefix}__tableServiceUri`,
  `${prefix}__accountName`,
];

const eachAlone = (names: string[]): Form[] => names.map((name) => [name]);

const SETTINGS_WITH_FORMS: Form[][] = [
  eachAlone(listStorageForms('TABLES_CONNECTION')),
  eachAlone(listStorageForms('AzureWebJobsStorage')),
  eachAlone(HUB_FORMS),
  ...SOURCES.map(({ credentials }) => credentials?.forms ?? []),
];

/**
 * The names that a layer overrules by giving the same setting in another form. Left in, a lower layer's
 * connection string would beat this layer's address, since a connection string is preferred.
 */
export function listOverruledNames(layer: Record<string, string>): string[] {
  const isGiven = (form: Form): boolean => form.some((name) => name in layer);
  const givenSettings = SETTINGS_WITH_FORMS.filter((forms) => forms.some(isGiven));
  return givenSettings.flatMap((forms) => forms.filter((form) => !isGiven(form)).flat());
}
