import { InputError } from '../domain/problem.ts';
import { dropEmptyValues, type Environment, readDotEnv } from '../settings/files/environment.ts';
import { HUB_FORMS, listStorageForms } from '../settings/files/forms.ts';

/** The connections that the host makes itself, each with the names that can give it. */
const HOST_CONNECTIONS = [
  { names: HUB_FORMS, harm: 'it would publish posts to a hub that its trigger cannot connect to' },
  {
    names: [...listStorageForms('AzureWebJobsStorage'), 'AzureWebJobsStorage__blobServiceUri'],
    harm: 'its timers would never run',
  },
];

const MOVE_THE_SETTING = 'Move the setting to Values in local.settings.json.';
const MOVE_THE_FILE =
  'This .env describes a deployment, which polls by itself. Rename the file while you use `func start`.';

/** Refuses a connection that only `.env` gives. `env` is what the host sees, `local.settings.json` included. */
export function checkHostSettings(folder: string, env: Environment): void {
  const hostSettings = dropEmptyValues(env);
  const dotEnv = dropEmptyValues(readDotEnv(folder));
  // `azd env get-values` writes this name, and that hub must not be moved to where the host can use it.
  const cure = dotEnv.EVENTHUB_HOST_GROUP ? MOVE_THE_FILE : MOVE_THE_SETTING;

  const faults = HOST_CONNECTIONS.flatMap(({ names, harm }) => {
    const hiddenName = names.find((name) => name in dotEnv);
    if (!hiddenName || names.some((name) => name in hostSettings)) return [];
    return `${hiddenName}: set only in .env, which the Functions host does not read, so ${harm}. ${cure}`;
  });
  if (faults.length > 0) throw new InputError(faults.join('\n'));
}
