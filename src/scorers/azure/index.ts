import type { Meter } from '../../domain/ports/budget.ts';
import { secret, serviceUrl, wholeNumber } from '../../settings/values.ts';
import { defineScorer } from '../define.ts';

export interface LanguageSettings {
  endpoint: string;
  /** Absent for Entra sign-in. */
  key?: string;
}

export const RECORD_METER: Meter = {
  key: 'records',
  unit: 'text record',
  dollarsEach: 0.001,
  setting: 'LANGUAGE_DAILY_RECORDS',
  problemCode: 'language-budget',
};

export const azure = defineScorer({
  name: 'azure',
  label: 'Text Analytics',
  requires: 'LANGUAGE_ENDPOINT, and no other SCORER',
  settings: {
    LANGUAGE_ENDPOINT: {
      schema: serviceUrl,
      doc: 'The address of an Azure Language (Text Analytics) resource',
      deploy: 'template',
    },
    LANGUAGE_KEY: {
      schema: secret,
      whenUnset: 'Entra sign-in',
      doc: 'Its key',
      secret: true,
      deploy: 'never',
    },
    LANGUAGE_DAILY_RECORDS: {
      schema: wholeNumber,
      default: '5000',
      doc: 'The most text records sent to Azure in a UTC day. May be 0',
      deploy: 'template',
    },
  },
  meter: RECORD_METER,
  isImplied: (read) => read.isSet('LANGUAGE_ENDPOINT'),

  configure({ LANGUAGE_ENDPOINT: endpoint = '', LANGUAGE_KEY: key }, read): LanguageSettings {
    if (!read.isSet('LANGUAGE_ENDPOINT')) {
      read.errors.add(
        "LANGUAGE_ENDPOINT: SCORER=azure needs it. Set it to your Language resource's endpoint.",
      );
    }
    return { endpoint, key };
  },

  async create(config, deps) {
    const { azureScorer } = await import('./scorer.ts');
    return azureScorer(config, deps);
  },
});
