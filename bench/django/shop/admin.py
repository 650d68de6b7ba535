from decimal import Decimal

from django.contrib import admin
from django.db.models import F, Sum
from django.db.models.functions import Coalesce

from .models import Customer, Order


class LargeAdmin(admin.ModelAdmin):
    list_per_page = 50
    show_full_result_count = False


@admin.register(Order)
class OrderAdmin(LargeAdmin):
    list_display = ["number", "customer", "status", "placed_on", "amount", "discount", "net", "note"]
    list_select_related = ["customer"]
    list_filter = ["status", "placed_on"]
    search_fields = ["number", "note"]
    autocomplete_fields = ["customer"]

    def get_ordering(self, request):
        # Ties follow the sort's direction, as in Fieldhouse. That also lets one index serve both directions.
        return ["-id" if request.GET.get("o", "-").startswith("-") else "id"]

    @admin.display(ordering=F("amount") * (1 - F("discount")))
    def net(self, order):
        return order.amount * (1 - order.discount)


@admin.register(Customer)
class CustomerAdmin(LargeAdmin):
    list_display = ["name", "email", "country", "segment", "spent"]
    search_fields = ["name"]

    def get_queryset(self, request):
        customers = super().get_queryset(request)
        # The picker shows no total, and should not pay for one.
        if request.resolver_match.url_name == "autocomplete":
            return customers.order_by("name", "id")
        return customers.annotate(total=Coalesce(Sum("orders__amount"), Decimal(0))).order_by("-id")

    @admin.display(ordering="total")
    def spent(self, customer):
        return customer.total
