/** Clips, simplifies and writes tiles for the page. */
import { nextTask } from '../../../support/scheduling.js';
import { messageOf } from '../../../support/warnings.js';
import { fillOrder, type PackedOrder } from './tile-order.js';

/** Without an order, it withdraws the one of that id. */
export interface TileRequest {
  id: number;
  order?: PackedOrder;
}

export type TileReply = { id: number } & ({ tile: ArrayBuffer } | { error: string });

const waiting = new Map<number, PackedOrder>();
let isWorking = false;

async function work(): Promise<void> {
  isWorking = true;
  for (const [id, order] of waiting) {
    waiting.delete(id);
    try {
      const tile = await fillOrder(order);
      postMessage({ id, tile } satisfies TileReply, { transfer: [tile] });
    } catch (error) {
      postMessage({ id, error: messageOf(error) } satisfies TileReply);
    }
    // Tiles that the view has left behind are withdrawn meanwhile.
    await nextTask();
  }
  isWorking = false;
}

onmessage = ({ data: { id, order } }: MessageEvent<TileRequest>) => {
  if (order) waiting.set(id, order);
  else waiting.delete(id);
  if (!isWorking) void work();
};
postMessage('ready');
