import uuid

from django.conf import settings
from django.contrib.postgres.fields import ArrayField, IntegerRangeField
from django.db import models


class Tag(models.Model):
    name = models.CharField(max_length=30, unique=True)


class Product(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.CharField(max_length=50)
    description = models.TextField(blank=True)
    in_stock = models.BooleanField(default=False)
    extra = models.JSONField(default=dict)
    sizes = ArrayField(models.IntegerField(), default=list)
    ages = IntegerRangeField(null=True)
    thumbnail = models.BinaryField(default=b"")
    tags = models.ManyToManyField(Tag)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)


class Review(models.Model):
    uuid = models.UUIDField(default=uuid.uuid4, unique=True)
    product = models.ForeignKey(Product, models.CASCADE)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    address = models.GenericIPAddressField()
    created = models.DateField(auto_now_add=True)
    last_updated = models.DateTimeField(auto_now=True)
