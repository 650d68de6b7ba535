import { list } from "../names";

// Everything here is made up.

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
