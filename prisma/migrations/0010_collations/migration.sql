-- How lists sort text. Digits count as numbers, and Polish and Spanish have letters of their own in the alphabet.
CREATE COLLATION fieldhouse.readable (provider = icu, locale = 'und-u-kn-true');
CREATE COLLATION fieldhouse.readable_pl (provider = icu, locale = 'pl-u-kn-true');
CREATE COLLATION fieldhouse.readable_es (provider = icu, locale = 'es-u-kn-true');

-- The built-in model of users gets its labels in four more languages, where nobody has changed them. Every version
-- gets them, so that an undo does not take them for an edit. It works on the text, since jsonb would reorder the keys.
DO $$
DECLARE label record;
BEGIN
  FOR label IN SELECT * FROM (VALUES
    ('"builtIn":\s*true,\s*"formulas":\s*\{[^{}]*\},\s*"label"', 'User', 'Użytkownik',
      '"de":"Benutzer","es":"Usuario","fr":"Utilisateur","ar":"مستخدم"'),
    ('"builtIn":\s*true,\s*"formulas":\s*\{[^{}]*\},\s*"label":\s*\{[^{}]*\},\s*"plural"', 'Users', 'Użytkownicy',
      '"de":"Benutzer","es":"Usuarios","fr":"Utilisateurs","ar":"المستخدمون"'),
    ('"id":\s*2,[^{}]*"label"', 'Name', 'Imię i nazwisko', '"de":"Name","es":"Nombre","fr":"Nom","ar":"الاسم"'),
    ('"id":\s*3,[^{}]*"label"', 'Email', 'E-mail',
      '"de":"E-Mail","es":"Correo electrónico","fr":"E-mail","ar":"البريد الإلكتروني"')
  ) AS labels (place, en, pl, others) LOOP
    UPDATE fieldhouse.definitions SET document = regexp_replace(
      document,
      format('(%s:\s*\{"en":\s*"%s",\s*"pl":\s*"%s")\}', label.place, label.en, label.pl),
      format('\1,%s}', label.others)
    );
  END LOOP;
END $$;
