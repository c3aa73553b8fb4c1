// No meaning rests on colour alone, and none on red against green.
export const COLOURS = {
  surround: "#12332a",
  carpet: "#17453a",
  line: "#b9d6c999",
  us: "#5cc8ff",
  them: "#f08bd2",
  ball: "#ffc233",
  zone: "#ff9d5c",
  ink: "#10151c",
  halo: "#10151cb0",
  text: "#ffffff",
};

/** From low to high it only gets lighter, so it also reads in grey. */
const RAMP = [[14, 18, 40], [38, 44, 104], [92, 62, 138], [160, 96, 128], [216, 150, 104], [250, 226, 160]];

export function heatColour(share) {
  const place = share * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  return RAMP[below].map((low, channel) => low + (RAMP[below + 1][channel] - low) * (place - below));
}
