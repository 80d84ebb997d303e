import type { Delivery, Post } from '../post.ts';

export interface Hub {
  /** Names the hub and the consumer group that reads it. */
  stream: string;
  /** Resolves once every post is acknowledged, or throws a `ProblemError`. */
  publish(posts: readonly Post[]): Promise<void>;
}

export interface HubEvent extends Delivery {
  body: Uint8Array;
}

/** Events of one partition, in order. The Functions host may not say which partition. */
export interface Batch {
  partition?: string;
  events: HubEvent[];
}

/** An event, or a post, that cannot become a result. */
export interface DeadLetter extends HubEvent {
  reason: string;
}

export interface EventFormat {
  encode(post: Post): Uint8Array;
  decode(event: HubEvent): { post: Post } | { reason: string };
}

/** The last event of a partition that has been dealt with. */
export interface Checkpoint {
  sequenceNumber: number;
  enqueuedAt?: string;
}
