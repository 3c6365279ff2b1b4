declare module 'lerc' {
  const Lerc: {
    decode: (
      buffer: ArrayBufferLike,
      options: { returnPixelInterleavedDims: boolean },
    ) => {
      width: number;
      height: number;
      pixels: Float32Array[];
      mask?: Uint8Array;
      dimCount?: number;
    };
  };
  export default Lerc;
}
