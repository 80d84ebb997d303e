// The products are made up too, so that no real company is praised or blamed.

export interface Product {
  tag: string;
  /** Keeps its posts apart from the other's in the same minute. */
  seed: number;
  postsPerHour: number;
  /** The shares of its usual posts that praise and that gripe. The rest are news. */
  praise: number;
  gripe: number;
  hasIncident: boolean;
  /** A thing that is listed twice is named twice as often. */
  liked: readonly string[];
  disliked: readonly string[];
}

export const FERNWAY: Product = {
  tag: '#Fernway',
  seed: 0,
  postsPerHour: 24,
  praise: 0.44,
  gripe: 0.16,
  hasIncident: true,
  liked: ['editor', 'editor', 'editor', 'support team', 'support team', 'dashboard', 'scheduler'],
  disliked: ['price', 'price', 'price', 'documentation', 'documentation', 'mobile app', 'invoice'],
};

export const RIVAL: Product = {
  tag: '#Quillmoor',
  seed: 1,
  postsPerHour: 15,
  praise: 0.34,
  gripe: 0.28,
  hasIncident: false,
  liked: ['price', 'price', 'price', 'mobile app', 'mobile app', 'calendar'],
  disliked: ['sync', 'sync', 'sync', 'customer service', 'customer service', 'editor', 'export'],
};
