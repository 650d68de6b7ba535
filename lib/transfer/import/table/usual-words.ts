/** Words as `foldedWords` gives them, in English, German, French, Spanish and Polish. */

const setOf = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

/** What a heading often ends in. */
export const FIELD_WORDS = setOf(`
  name firstname lastname surname username title description code id key value type kind category group class status
  role job position department team manager owner author contact email phone address street city town country region
  state location office capital language company customer client supplier vendor employee person member student teacher
  user product item article part brand model color colour size unit label term definition meaning question answer task
  assignee subject topic comment comments note notes setting field parameter property attribute source target by
  vorname nachname bezeichnung beschreibung titel wert typ art kategorie gruppe rolle abteilung adresse ort stadt land
  firma kunde lieferant mitarbeiter produkt artikel farbe bemerkung
  nom prenom libelle titre valeur categorie groupe fonction poste service ville pays societe fournisseur produit couleur
  nombre apellido apellidos descripcion titulo codigo valor tipo categoria grupo cargo departamento direccion ciudad pais
  empresa cliente proveedor producto estado
  nazwa imie nazwisko opis tytul kod wartosc kategoria grupa rola stanowisko dzial adres miasto kraj klient dostawca uwagi
`);

/** What the lines about a report are often called. */
export const METADATA_WORDS = setOf(`
  report title subject author by prepared created generated exported printed updated approved source version revision
  status period date owner contact department dept project company organisation organization client customer account
  filter filters scope classification confidentiality document file dataset currency language site region team
  bericht titel betreff autor erstellt ersteller bearbeiter quelle stand zeitraum datum abteilung projekt firma kunde
  rapport titre objet auteur par periode service projet societe
  informe titulo asunto por fuente periodo fecha departamento proyecto empresa cliente
  raport tytul temat sporzadzil zrodlo wersja okres dzial klient
`);
