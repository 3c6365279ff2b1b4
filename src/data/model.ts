/** A 3D model, read and ready to draw. */
export interface Model {
  /** Its least and greatest east, up and south, in metres. */
  bounds: number[];
  /** What three.js made of it. */
  content: unknown;
}
