from django.db import models

STATES = [(key, key.title()) for key in ["draft", "placed", "paid", "shipped", "cancelled"]]


class Customer(models.Model):
    name = models.CharField(max_length=255)
    email = models.EmailField(max_length=255)
    country = models.CharField(max_length=2)
    segment = models.CharField(max_length=20)

    class Meta:
        managed = False
        db_table = "customers"

    def __str__(self):
        return self.name


class Order(models.Model):
    number = models.CharField(max_length=20)
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="orders")
    status = models.CharField(max_length=20, choices=STATES)
    placed_on = models.DateField()
    amount = models.DecimalField(max_digits=12, decimal_places=2)
    discount = models.DecimalField(max_digits=4, decimal_places=2)
    note = models.TextField()

    class Meta:
        managed = False
        db_table = "orders"

    def __str__(self):
        return self.number
