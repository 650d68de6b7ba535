import sharp from "sharp";

export const picture = (width = 640, height = 480, background = "tomato") =>
  sharp({ create: { width, height, channels: 3, background } });
