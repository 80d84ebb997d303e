import type { ScorerTopics } from '../define.ts';

/** What the model is told of each topic. */
export interface Subjects {
  byTopic: Map<string, string | undefined>;
  /** For a text that has no topic. */
  bare?: string;
  /** For a topic that the settings do not know, such as that of an import. */
  unknown?: string;
}

/** `about` is the setting, which describes the one topic that there is without a topics file. */
export function listSubjects({ topics, areFromFile }: ScorerTopics, about?: string): Subjects {
  if (areFromFile) return { byTopic: new Map(topics.map((topic) => [topic.name, topic.about])) };
  return {
    byTopic: new Map(topics.map(({ name }) => [name, about])),
    bare: about,
    unknown: topics.length === 0 ? about : undefined,
  };
}

export function findAbout(subjects: Subjects, topic?: string): string | undefined {
  if (topic === undefined) return subjects.bare;
  return subjects.byTopic.get(topic) ?? subjects.unknown;
}
