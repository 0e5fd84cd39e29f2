"""The fuel sales with which runs are reconciled."""

from access.roles import STAFF
from engines.api import ImportingViewSet, SourcedSerializer
from inventory.models.reporting import FuelSale
from inventory.sales import SALES


class FuelSaleSerializer(SourcedSerializer):
    class Meta:
        model = FuelSale
        fields = ["id", *SALES.columns, "provenance"]


class FuelSales(ImportingViewSet):
    """Civil fuel sales, newest year first. For staff."""

    readers = (STAFF,)
    queryset = FuelSale.objects.all()
    serializer_class = FuelSaleSerializer
    filterset_fields = ["year", "fuel"]
    import_kind = "import_fuel_sales"
