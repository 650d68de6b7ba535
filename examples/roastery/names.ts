// Everyone and everything here is made up.

const list = (names: string): string[] => names.split(", ");

export const firstNames = list(
  "Anna, Bartek, Clara, Dawid, Elena, Filip, Greta, Hugo, Iga, Jonas, Kasia, Łukasz, Marta, Nils, Ola, Paweł, Zofia",
);
export const lastNames = list(
  "Adler, Brzoza, Costa, Dębska, Engel, Fischer, Górny, Holm, Janssen, Kruk, Lind, Moreau, Nowak, Olsen, Sowa, Weber, Żuraw",
);
export const cities = list("Warszawa, Kraków, Gdańsk, Łódź, Wrocław, Poznań, Berlin, Leipzig, Praha, Wien");
export const places = list(
  "Amber, Blue Heron, Copper Kettle, Fern, Harbour, Juniper, Lantern, Linden, Old Mill, Willow",
);

export const kinds = { cafe: "Café", hotel: "Hotel", office: "Studio", shop: "Deli" };

export const coffees = list(
  "Brazil Cerrado, Burundi Kayanza, Colombia Huila, Costa Rica Tarrazú, Ethiopia Guji, Ethiopia Yirgacheffe, Guatemala Antigua, " +
    "Honduras Marcala, House Espresso, Kenya Nyeri, Night Shift Decaf, Peru Cajamarca, Rwanda Huye, Sumatra Gayo",
);

export const orderNotes = [
  "Deliver to the back door, before opening.",
  "Please grind half of it for filter.",
  "Call on arrival: the bell is broken.",
  "Add two sample bags of the new harvest.",
];
