import type { Meter } from '../../domain/ports/budget.ts';
import { aboutText } from '../../settings/topic.ts';
import {
  anyText,
  checkedBy,
  findUrlFault,
  oneOf,
  secret,
  wholeNumber,
} from '../../settings/values.ts';
import { defineScorer } from '../define.ts';
import { listSubjects, type Subjects } from './subjects.ts';

export interface ModelSettings {
  endpoint: string;
  model: string;
  key?: string;
  /** An Azure endpoint without a key. No other is ever shown an Entra token. */
  signsIn: boolean;
  effort: string;
  subjects: Subjects;
}

export const TOKEN_METER: Meter = {
  key: 'tokens',
  unit: 'token',
  setting: 'LLM_DAILY_TOKENS',
  problemCode: 'llm-budget',
};

const AZURE_ADDRESS =
  /^https:\/\/[\w-]+\.(openai|services\.ai|cognitiveservices)\.azure\.com(\/|$)/;

/** Plain http passes here, since whether it is allowed depends on the key. */
const baseAddress = checkedBy((url) => findUrlFault(url.replace(/^http:/i, 'https:'))).transform(
  (url) => new URL(url).href.replace(/(\/chat\/completions)?\/*$/, ''),
);

export const llm = defineScorer({
  name: 'llm',
  label: 'The language model',
  requires: 'SCORER=llm',
  settings: {
    LLM_ENDPOINT: {
      schema: baseAddress,
      doc: 'The base address of a [language model](scorers.md#a-language-model), such as `http://localhost:11434/v1`',
      deploy: 'template',
    },
    LLM_MODEL: {
      schema: anyText,
      doc: "The model's name. On Azure, the deployment's",
      deploy: 'template',
    },
    LLM_KEY: {
      schema: secret,
      whenUnset: 'Entra sign-in on Azure, else none',
      doc: 'Its key',
      secret: true,
    },
    LLM_DAILY_TOKENS: {
      schema: wholeNumber,
      default: '2000000',
      doc: 'The most tokens in a UTC day, in and out together. May be 0',
    },
    LLM_REASONING_EFFORT: {
      schema: oneOf(['none', 'minimal', 'low', 'medium', 'high']),
      default: 'none',
      doc: 'How long the model may think: `none`, `minimal`, `low`, `medium` or `high`',
    },
    MOODWIRE_ABOUT: {
      schema: aboutText,
      whenUnset: 'No post is judged irrelevant',
      doc: 'What the topic is, in a sentence, for the language model',
      keepsHash: true,
      replacedByTopicsFile: true,
    },
  },
  meter: TOKEN_METER,

  configure(values, read, topics): ModelSettings {
    const { LLM_ENDPOINT: endpoint = '', LLM_MODEL: model = '', LLM_KEY: key } = values;
    if (!read.isSet('LLM_ENDPOINT')) {
      read.errors.add(
        'LLM_ENDPOINT: SCORER=llm needs it. Set it to a base address, such as http://localhost:11434/v1.',
      );
    }
    if (!read.isSet('LLM_MODEL')) {
      read.errors.add(
        "LLM_MODEL: SCORER=llm needs it. Set it to the model's name or, on Azure, the deployment's.",
      );
    }
    if (key && endpoint && findUrlFault(endpoint)) {
      read.errors.add(
        'LLM_ENDPOINT: plain http would show LLM_KEY to the network. Use https, or no key.',
      );
    }
    return {
      endpoint,
      model,
      key,
      signsIn: !key && AZURE_ADDRESS.test(endpoint),
      effort: values.LLM_REASONING_EFFORT,
      subjects: listSubjects(topics, values.MOODWIRE_ABOUT),
    };
  },

  async create(config, deps) {
    const { llmScorer } = await import('./scorer.ts');
    return llmScorer(config, deps);
  },
});
