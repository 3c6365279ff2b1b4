/** Browsers allow about 16 WebGL contexts, some only 8, and drop the oldest past that. So viewers take turns. */
const MAX_ENGINES = 8;

export interface EngineUser {
  /** When it last moved or changed. */
  readonly lastActive: number;
  /** Whether it has something to draw, as against wanting an engine to be there. */
  readonly needsEngine: boolean;
  /** Whether its picture is complete, so that a copy of it will do. */
  readonly canYield: boolean;
  startEngine: () => void;
  yieldEngine: () => void;
}

const running = new Set<EngineUser>();
const waiting = new Set<EngineUser>();

export function requestEngine(user: EngineUser): void {
  if (!running.has(user)) waiting.add(user);
  shareEngines();
}

/** Gives up an engine, or the wait for one. */
export function releaseEngine(user: EngineUser): void {
  waiting.delete(user);
  if (running.delete(user)) shareEngines();
}

/** Starts engines for those waiting, most recently active first, taking them from idle viewers if need be. */
export function shareEngines(): void {
  for (const user of [...waiting].sort((a, b) => b.lastActive - a.lastActive)) {
    if (running.size >= MAX_ENGINES && user.needsEngine) {
      const [idlest] = [...running]
        .filter((other) => other.canYield)
        .sort((a, b) => a.lastActive - b.lastActive);
      if (idlest && running.delete(idlest)) idlest.yieldEngine();
    }
    if (running.size >= MAX_ENGINES || !waiting.delete(user)) continue;
    running.add(user);
    user.startEngine();
  }
}
