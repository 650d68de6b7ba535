"""`migrate` makes the tables. `read` prints every row by table, as Django's ORM loads it."""

import json
import os
import sys

import django
from django.apps import apps
from django.core.management import call_command

os.environ["DJANGO_SETTINGS_MODULE"] = "settings"
django.setup()


def read(row: django.db.models.Model) -> dict:
    values = {field.attname: getattr(row, field.attname) for field in row._meta.concrete_fields}
    if hasattr(row, "has_usable_password"):
        values["can_sign_in"] = row.has_usable_password()
    return values


if sys.argv[1] == "migrate":
    call_command("makemigrations", "shop", verbosity=0)
    call_command("migrate", verbosity=0)
else:
    models = apps.get_models(include_auto_created=True)
    print(json.dumps({model._meta.db_table: [read(row) for row in model.objects.all()] for model in models}, default=str))
