/** The part of MQTT.js that we use. Its own types would bring Node's globals into all our code. */
declare module 'mqtt/dist/mqtt.esm' {
  interface Client {
    on(event: 'connect' | 'close', listener: () => void): void;
    on(event: 'error', listener: (error: Error) => void): void;
    on(event: 'message', listener: (topic: string, payload: Uint8Array) => void): void;
    subscribeAsync(topics: string[]): Promise<unknown>;
    end(isForced: boolean): void;
  }
  const library: { connect(url: string, options: Record<string, unknown>): Client };
  export default library;
}
