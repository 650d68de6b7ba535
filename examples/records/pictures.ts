/** Pictures are drawn when an example is loaded, so that the package ships none. */

async function draw(shapes: string): Promise<Buffer> {
  const { default: sharp } = await import("sharp");
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="320" height="320" viewBox="0 0 32 32">${shapes}</svg>`;
  return sharp(Buffer.from(svg)).png().toBuffer();
}

export function bowlOf(hue: number): Promise<Buffer> {
  return draw(`
    <rect width="32" height="32" fill="hsl(${hue}, 30%, 82%)"/>
    <circle cx="16" cy="16" r="13" fill="white"/>
    <circle cx="16" cy="16" r="10" fill="hsl(${hue}, 68%, 46%)"/>
    <path d="M12 17a4 4 0 1 1 5 3" fill="none" stroke="ivory" stroke-linecap="round"/>`);
}

export function hillsIn(hue: number): Promise<Buffer> {
  return draw(`
    <rect width="32" height="32" fill="hsl(${hue}, 60%, 84%)"/>
    <circle cx="23" cy="9" r="4" fill="ivory"/>
    <path d="M0 22q9-12 18-2t14-2v14H0z" fill="hsl(${hue}, 35%, 55%)"/>
    <path d="M0 28q14-9 32-2v6H0z" fill="hsl(${hue}, 40%, 32%)"/>`);
}

export function crane(): Promise<Buffer> {
  return draw(`
    <rect width="32" height="32" rx="6" fill="#f5b301"/>
    <g fill="none" stroke="#1f2937" stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round">
      <path d="M8 26h8M12 26V6M6 11h20L12 6l-6 5M23 11v6"/>
      <rect x="20.5" y="17" width="5" height="4" fill="#1f2937"/>
    </g>`);
}
