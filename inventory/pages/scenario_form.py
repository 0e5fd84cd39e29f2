"""A scenario's assumptions as a form, and in words."""

from typing import Any

from django import forms

from engines.matching import CLASS_OF
from engines.models import load_catalogue
from engines.naming import EngineInput, named, sheet_names
from flights import terms
from inventory.method.national.scenario import LEADED, Assumptions, has_own_engine, may_use_unleaded
from inventory.method.record.reporting import GASOLINE, JET
from inventory.method.record.run_record import Record

BIOGENIC = {JET: "jet fuel", GASOLINE: "gasoline"}


def _number(label: str, lowest: float, highest: float, help_text: str = "") -> forms.FloatField:
    return forms.FloatField(
        label=label, min_value=lowest, max_value=highest, required=False, help_text=help_text
    )


class ScenarioForm(forms.Form):
    name = forms.CharField(max_length=200)
    goes_unleaded = forms.BooleanField(
        label="The ticked engines burn AVGAS UL in place of 100LL", required=False
    )
    unleaded = forms.MultipleChoiceField(
        label="Engines that may use unleaded fuel",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Assumed at first: engines with no turbocharger and up to 180 hp, or up to 260 hp with a "
        "carburettor. Check each against its type certificate. If you tick an engine, engines that "
        "borrow its data sheet also switch to unleaded fuel.",
    )
    replaced_engine = forms.ChoiceField(label="Replace the engine", required=False)
    new_engine = forms.CharField(
        label="With",
        required=False,
        max_length=200,
        help_text="A data sheet's UID or name.",
        widget=EngineInput,
    )
    rich_cruise_percent = _number(
        "Piston cruise flown rich, %", 0, 100, "The run itself assumes a lean mixture for the whole cruise."
    )
    taxi_out_min = _number("Taxi-out, min", 0, 120)
    taxi_in_min = _number("Taxi-in, min", 0, 120)
    taxi_airport = forms.ChoiceField(label="At", required=False)
    taxi_class = forms.ChoiceField(label="Of", required=False, choices={"": "Every class"} | terms.CLASSES)
    ground_power_percent = _number("Turnarounds with fixed ground power, %", 0, 100)
    electric_percent = _number("Electric ground equipment, %", 0, 100)
    fewer_engines_percent = _number("Jet airliners that taxi on half their engines, %", 0, 100)
    measures_airport = forms.ChoiceField(label="Take these measures at", required=False)

    def __init__(self, record: Record, data: Any, like: Assumptions | None, name: str) -> None:
        super().__init__(data)
        self.catalogue, fleet = load_catalogue(), record.aircraft
        leaded = {e.uid: f"{e.name} ({e.uid})" for a in fleet if a.fuel == LEADED for e in a.engines}
        own = {e.uid: f"{e.name} ({e.uid})" for a in fleet for e in a.engines if has_own_engine(a, e.uid)}
        home = sorted({place.code for place in record.places.values() if place.home})
        choices = {
            "unleaded": sorted(leaded.items(), key=lambda pair: pair[1]),
            "replaced_engine": [("", "None"), *sorted(own.items(), key=lambda pair: pair[1])],
            "taxi_airport": [("", "Every airport"), *((code, code) for code in home)],
        }
        choices["measures_airport"] = choices["taxi_airport"]
        if not record.rules.has_other_sources:
            for field in ("ground_power_percent", "electric_percent"):
                self.fields[field].disabled = True
                self.fields[field].help_text = "This run is too old to have that source. Make a new run."
        for field, options in choices.items():
            self.fields[field].choices = options  # type: ignore[attr-defined]
        self.fields |= {
            f"growth_{code}": _number(f"{label}, %", -100, 1000) for code, label in terms.CLASSES.items()
        }
        self.fields |= {
            f"biogenic_{code}": _number(f"Of {label}, %", 0, 100) for code, label in BIOGENIC.items()
        }
        like, known = like or Assumptions(), self.catalogue.sheets
        self.initial = vars(like) | {
            "name": name,
            "goes_unleaded": bool(like.unleaded),
            "unleaded": like.unleaded
            or [uid for uid in leaded if uid in known and may_use_unleaded(known[uid])],
            **{f"growth_{code}": percent for code, percent in like.growth_percent.items()},
            **{f"biogenic_{code}": percent for code, percent in like.biogenic_percent.items()},
        }

    def groups(self) -> dict[str, list[forms.BoundField]]:
        starts: dict[str, str | tuple[str, ...]] = {
            "The scenario": "name",
            "Unleaded fuel": ("goes_", "unleaded"),
            "Engines and mixture": ("replaced_", "new_", "rich_"),
            "Taxi times (they also replace logged times)": "taxi_",
            "Measures at the airport": ("ground_", "electric_", "fewer_", "measures_"),
            "Traffic growth": "growth_",
            "Blend, or biogenic share (it replaces the share in the fuel sales)": "biogenic_",
        }
        return {title: [f for f in self if f.name.startswith(start)] for title, start in starts.items()}

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        old, text = self.catalogue.sheets.get(given.get("replaced_engine", "")), given.get("new_engine", "")
        if given.get("goes_unleaded") and not given.get("unleaded"):
            self.add_error("unleaded", "Tick at least one engine.")
        if text and not old:
            self.add_error("replaced_engine", "Choose an engine that still has its data sheet.")
        elif old and not (new := self.catalogue.find(text)):
            self.add_error("new_engine", "No data sheet has this UID or name.")
        elif old and new and CLASS_OF[old.kind] != CLASS_OF[new.kind]:
            self.add_error(
                "new_engine", f"A {CLASS_OF[new.kind]} engine cannot replace a {CLASS_OF[old.kind]} one."
            )
        elif old and new:
            given["new_engine"] = new.uid
        return given

    def assumptions(self) -> Assumptions:
        given = {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}

        def percentages(prefix: str) -> dict[str, float]:
            return {n.removeprefix(prefix): value for n, value in given.items() if n.startswith(prefix)}

        return Assumptions(
            **{name: given[name] for name in given.keys() & vars(Assumptions()).keys() - {"unleaded"}},
            unleaded=given["unleaded"] if given["goes_unleaded"] else [],
            growth_percent=percentages("growth_"),
            biogenic_percent=percentages("biogenic_"),
        )


def in_words(a: Assumptions) -> dict[str, str]:
    taxi = [
        f"{m:g} min {way}" for way, m in (("out", a.taxi_out_min), ("in", a.taxi_in_min)) if m is not None
    ]
    whose = f"at {a.taxi_airport or 'every airport'}, for {terms.CLASSES.get(a.taxi_class, 'every class')}"
    rich = (
        f"{a.rich_cruise_percent:g}% of the time. Where rich cruise was not measured, its figures are "
        "assumed from those of climb-out."
    )
    names = sheet_names()
    where = f"at {a.measures_airport or 'every airport'}"
    measures = {
        "Fixed ground power": a.ground_power_percent,
        "Electric ground equipment": a.electric_percent,
        "Taxi on half the engines": a.fewer_engines_percent,
    }
    texts = {
        "On unleaded fuel": ", ".join(named(uid, names) for uid in a.unleaded),
        "Engine replaced": f"{named(a.replaced_engine, names)} by {named(a.new_engine, names)}"
        * bool(a.new_engine),
        "Piston cruise flown rich": rich * bool(a.rich_cruise_percent),
        "Taxi": f"{' and '.join(taxi)}, {whose}" * bool(taxi),
        **{name: f"{share:g}% {where}" for name, share in measures.items() if share is not None},
        "Growth": ", ".join(f"{terms.CLASSES[code]} {p:+g}%" for code, p in a.growth_percent.items()),
        "Biogenic share": ", ".join(f"{p:g}% of {BIOGENIC[code]}" for code, p in a.biogenic_percent.items()),
    }
    return {name: text for name, text in texts.items() if text} or {"Changes": "None"}
