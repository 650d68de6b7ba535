import { list } from "../names";

// Every firm and address here is made up.

export const COMPANY = {
  name: "Żuraw Rental sp. z o.o.",
  address: "ul. Dźwigowa 12\n61-005 Poznań",
  tax_id: "PL0000000001",
  email: "office@zuraw.example",
  phone: "+48 61 000 00 01",
  bank_account: "PL00 1234 0000 0000 0000 0000 0001",
};

export const CUSTOMERS: [name: string, street: string, town: string, country: "PL" | "DE"][] = [
  ["Brzoza Budownictwo", "ul. Ceglana 4", "60-101 Poznań", "PL"],
  ["Dachy Kruk", "ul. Gontowa 17", "62-200 Gniezno", "PL"],
  ["Ogrody Dębska", "ul. Sadowa 31", "62-020 Swarzędz", "PL"],
  ["Górny Drogi i Mosty", "ul. Żwirowa 8", "62-510 Konin", "PL"],
  ["Sowa Instalacje", "ul. Miedziana 2", "64-100 Leszno", "PL"],
  ["Festiwal Nad Wartą", "ul. Łąkowa 55", "63-100 Śrem", "PL"],
  ["Nowak Remonty", "ul. Wapienna 9", "62-300 Września", "PL"],
  ["Osiedle Pod Lipami", "ul. Lipowa 120", "62-030 Luboń", "PL"],
  ["Adler Tiefbau", "Kiesweg 14", "15230 Frankfurt (Oder)", "DE"],
  ["Engel Messebau", "Hallenstraße 3", "03046 Cottbus", "DE"],
];

/** Each with its parent, which comes before it. */
export const CATEGORIES: [name: string, parent?: string][] = [
  ["Earthmoving"],
  ["Diggers", "Earthmoving"],
  ["Compactors", "Earthmoving"],
  ["Access"],
  ["Lifts", "Access"],
  ["Scaffolding", "Access"],
  ["Site services"],
];

/** A day's rate is in złoty. */
export const PRODUCTS: [name: string, category: string, rate: number, vat?: string][] = [
  ["Mini digger 1.8 t", "Diggers", 340],
  ["Digger 5 t", "Diggers", 620],
  ["Tracked dumper", "Earthmoving", 260],
  ["Plate compactor", "Compactors", 120],
  ["Trench roller", "Compactors", 310],
  ["Scissor lift 10 m", "Lifts", 280],
  ["Boom lift 16 m", "Lifts", 540],
  ["Scaffold tower 6 m", "Scaffolding", 85],
  ["Generator 20 kVA", "Site services", 190],
  ["Portable toilet, serviced", "Site services", 35, "0.08"],
  ["Rubble skip 7 m³", "Site services", 95, "0.08"],
];

export const FAULTS = list(
  "Hydraulic hose leaks, Does not start when cold, Worn track, Cracked work light, Yearly inspection, Battery does not charge, Bent guard rail, Oil and filter change",
);

export const REJECTIONS = [
  "They still owe us for the last job. Ask for a deposit.",
  "We have none free that week. Offer the week after.",
];
