import type { OptionColor } from "../fields/choice";

/** Lucide's names, under the colour that each has by default, with the words that suggest it. */
const ICONS = {
  blue: {
    user: "person people profile individual actor",
    users: "user member team group customer client",
    contact: "contact lead",
    "id-card": "employee staff worker driver card membership",
    handshake: "partner deal vendor supplier opportunity",
    briefcase: "job position business case",
    building: "company firm organization organisation office building tenant",
    network: "department division hierarchy",
    "graduation-cap": "student course degree lesson training",
    presentation: "professor teacher speaker talk lecture",
    mail: "email mail letter newsletter",
    phone: "phone call",
    "message-square": "message comment reply post feedback",
    "messages-square": "topic thread conversation forum consultation",
    megaphone: "campaign announcement promotion",
    bell: "notification reminder alert",
  },
  green: {
    receipt: "invoice receipt bill",
    "shopping-cart": "order cart purchase",
    "shopping-bag": "sale",
    store: "shop store branch",
    banknote: "payment salary payout refund",
    coins: "price currency amount cost fee rate",
    "credit-card": "subscription charge",
    wallet: "account expense budget wallet",
    landmark: "bank institution",
    percent: "discount tax coupon commission",
    calculator: "quote estimate quotation",
    "arrow-left-right": "transaction transfer movement",
    "chart-column": "report statistic metric",
    "trending-up": "forecast trend",
    gift: "gift donation voucher",
    scale: "unit policy law",
  },
  orange: {
    package: "product item good parcel package",
    boxes: "inventory stock batch lot asset",
    warehouse: "warehouse depot yard",
    factory: "factory manufacturer plant",
    barcode: "sku barcode variant",
    truck: "truck shipment delivery carrier shipper",
    car: "car vehicle",
    bike: "bike bicycle",
    plane: "flight airport aircraft",
    ship: "ship boat vessel",
    wrench: "repair maintenance service",
    hammer: "tool equipment work",
    cog: "part machine component",
    gauge: "gauge meter sensor",
    ruler: "size measurement",
    shirt: "clothing garment",
    coffee: "coffee drink",
    utensils: "recipe meal dish restaurant ingredient",
    wine: "wine bottle",
  },
  purple: {
    calendar: "event appointment meeting schedule holiday",
    "calendar-check": "booking reservation rental registration",
    clock: "shift timesheet time hour",
    "square-check": "task todo",
    "clipboard-list": "application request survey exam inspection checklist",
    "square-kanban": "project board sprint",
    flag: "milestone phase",
    target: "goal target objective",
    ticket: "ticket",
    "file-text": "document page file",
    "file-pen-line": "contract lease agreement",
    folder: "folder category collection",
    paperclip: "attachment upload",
    "sticky-note": "note memo",
    inbox: "inbox inquiry enquiry submission",
    vote: "vote poll ballot",
    lightbulb: "idea suggestion",
  },
  teal: {
    "map-pin": "address location place city venue",
    map: "region territory area zone",
    globe: "country site website domain",
    route: "route trip journey",
    house: "house property home apartment",
    "door-open": "room",
    bed: "bed hotel stay guest",
    languages: "language translation locale",
    leaf: "crop garden species",
    "paw-print": "animal pet",
    "flask-conical": "sample experiment test",
    laptop: "device computer",
    server: "server host",
  },
  pink: {
    "book-open": "book reading chapter",
    newspaper: "article news blog",
    "pen-line": "author writer editor",
    image: "image photo picture gallery",
    film: "film movie video episode",
    music: "track song playlist",
    "disc-3": "album",
    mic: "artist band podcast",
    palette: "color colour theme design",
  },
  yellow: {
    tag: "tag label genre brand",
    star: "review rating favorite favourite",
    trophy: "award competition tournament",
    "key-round": "key license licence token permit",
    zap: "automation trigger energy",
  },
  red: {
    heart: "like wish",
    stethoscope: "patient doctor diagnosis",
    pill: "medicine medication prescription",
    bug: "bug issue defect",
    "triangle-alert": "incident risk complaint damage",
  },
  gray: {
    "table-2": "",
    list: "line entry detail",
    shapes: "type kind class",
    link: "link relation mapping",
    shield: "role permission insurance",
    "scroll-text": "log history audit",
    archive: "archive backup",
    "sliders-horizontal": "setting preference configuration config option",
  },
} satisfies Record<OptionColor, Record<string, string>>;

export type IconName = { [Color in OptionColor]: keyof (typeof ICONS)[Color] }[OptionColor];

export interface Icon {
  name: IconName;
  color: OptionColor;
  words: string[];
}

/** The icons that a model can have, in the picker's order. */
export const icons = Object.entries(ICONS).flatMap(([color, named]) =>
  Object.entries(named).map(([name, words]) => ({ name, color, words: words.match(/\w+/g) ?? [] })),
) as Icon[];

export function findIcon(name: unknown): Icon | undefined {
  return icons.find((icon) => icon.name === name);
}

export function iconForWord(word: string): Icon | undefined {
  return icons.find(({ words }) => words.includes(word));
}
