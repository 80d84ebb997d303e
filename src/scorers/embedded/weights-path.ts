/** Relative to this folder. The build swaps this module for the path of its own copy of the file. */
export default './weights.bin';
