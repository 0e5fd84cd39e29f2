"""The admin's sidebar."""

from typing import Any

from django.urls import reverse_lazy


def _item(title: str, icon: str, route: str, **more: Any) -> dict[str, Any]:
    name = route if ":" in route else f"admin:{route}_changelist"
    return {"title": title, "icon": icon, "link": reverse_lazy(name), **more}


def _for_administrators(title: str, icon: str, route: str) -> dict[str, Any]:
    return _item(title, icon, route, permission=lambda request: request.user.is_superuser)


def _group(title: str, *items: dict[str, Any], **more: Any) -> dict[str, Any]:
    return {"title": title, "items": list(items), **more}


NAVIGATION = [
    _group(
        "Inventory",
        _item(
            "Checklist",
            "task_alt",
            "admin:index",
            active=lambda request: request.path == reverse_lazy("admin:index"),
        ),
        _item("Dashboard", "monitoring", "staff:dashboard"),
        _item("Runs", "calculate", "inventory_run"),
        _item("Work queue", "checklist", "staff:work_queue"),
        _item("History", "history", "staff:history"),
        _item("Jobs", "pending_actions", "tasks_job"),
    ),
    _group(
        "Collecting",
        _item("Deadlines", "event", "staff:deadlines"),
        _item("Logs received", "calendar_month", "staff:completeness"),
        _item("Logs", "upload_file", "flights_log"),
        _item("Movements", "flight_takeoff", "flights_movement"),
        _item("Reporting airports", "contacts", "collecting_duty"),
        _item("Mail", "mail", "outbox_mail"),
    ),
    _group(
        "Reporting",
        _item("Fuel sales", "sell", "inventory_fuelsale"),
        _item("Published years", "verified", "staff:published"),
        _item("Submission", "outgoing_mail", "staff:series"),
        _item("Compare runs", "difference", "staff:compare"),
        _item("Scenarios", "alt_route", "inventory_scenario"),
    ),
    _group(
        "Reference data",
        _item("Data sheets", "description", "engines_datasheet"),
        _item("Register", "badge", "flights_registerentry"),
        _item("Register imports", "upload_file", "flights_registerimport"),
        _item("Aircraft types", "flight", "flights_aircrafttype"),
        _item("Airports", "location_on", "flights_airport"),
        _item("Times in mode", "timer", "flights_airporttimes"),
        _item("Airports' figures", "tune", "inventory_airportfigures"),
        _item("Airports' proposals", "inbox", "inventory_figuresproposal"),
        _item("Fuel factors", "local_gas_station", "engines_fuelfactors"),
        _item("Edits", "edit_note", "web_edit"),
    ),
    _group(
        "Measuring engines",
        _item("Campaigns", "speed", "engines_campaign"),
        _item("Recorded flights", "timeline", "engines_recordedflight"),
        _item("Compare engines", "compare_arrows", "staff:compare_engines"),
    ),
    _group(
        "Noise",
        _item("Certificates", "workspace_premium", "noise_certificate"),
        _item("Flight tests", "mic", "noise_flighttest"),
        _item("Site forecasts", "graphic_eq", "noise_site"),
        _item("Roofs and rooms", "roofing", "noise_room"),
        _item("Registered levels", "volume_up", "noise_registernoise"),
        _item("Noise settings", "tune", "noise_noisesettings"),
        collapsible=True,
    ),
    _group(
        "Names",
        _item("Type aliases", "label", "flights_typealias"),
        _item("Engine aliases", "link", "engines_enginealias"),
        _item("Airport aliases", "alt_route", "flights_airportalias"),
        _item("Queue decisions", "rule", "inventory_guess"),
        _item("Register snapshots", "event_note", "flights_registersnapshot"),
        _item("Column mappings", "view_column", "flights_columnmapping"),
        collapsible=True,
    ),
    _group(
        "Method",
        _item("Settings", "tune", "inventory_methodsettings"),
        _item("Standard cycles", "cycle", "flights_cycle"),
        _item("Aircraft classes", "category", "flights_aircraftclass"),
        _item("Reported fuel", "scatter_plot", "inventory_fuelburn"),
        _item("Reporting factors", "science", "inventory_reportingfactors"),
        _item("Own factors", "edit", "inventory_annexfactor"),
        _item("Runways", "flight_land", "flights_runway"),
        _item("Outlines", "pentagon", "inventory_outline"),
        _item("Notation keys", "abc", "inventory_notationkey"),
        _item("Uncertainties", "expand", "inventory_uncertainty"),
        _item("APU groups", "power", "inventory_apugroup"),
        _item("APU rates", "power", "inventory_apurate"),
        _item("Ground equipment", "local_shipping", "inventory_groundequipment"),
        _item("APU figures", "power", "inventory_apufigures"),
        _item("Home territories", "flag", "flights_homecountry"),
        _item("Fuels", "water_drop", "engines_fuel"),
        _item("Cruise tables", "table", "inventory_cruisetable"),
        _item("Stored results", "database", "inventory_result"),
        collapsible=True,
    ),
    _group(
        "Service",
        _for_administrators("Authority", "account_balance", "access_authority"),
        _for_administrators("Accounts", "group", "auth_user"),
        _for_administrators("Invitations", "person_add", "accounts_invitation"),
        _for_administrators("API tokens", "key", "access_token"),
        _for_administrators("Failed sign-ins", "lock", "axes_accessattempt"),
        _item("Workers", "memory", "tasks_worker"),
        _item("API", "api", "account:api_browser"),
        collapsible=True,
    ),
]
