"""Makes Django's own tables, its static files and an administrator, and prints a session's key."""
import django
from django.core.management import call_command

django.setup()

from django.contrib.auth.models import User
from django.test import Client

call_command("migrate", verbosity=0)
call_command("collectstatic", interactive=False, verbosity=0)
user, _ = User.objects.get_or_create(username="bench", is_staff=True, is_superuser=True)
client = Client()
client.force_login(user)
print(client.cookies["sessionid"].value)
