"""What admin pages are built from. Import each name from its own module.

**Records** (`records`). Register with `@admin.register(Model)`. Roles decide access, nothing is deleted.

    class RecallAdmin(ReadOnlyAdmin[Recall]):        # a list, and a page for each record
        menu = Menu("Work", "Recalls", icon="undo")  # groups are in `pages.GROUPS`; icons: Material Symbols
        list_display, list_filter, search_fields, list_select_related = ...   # as in Django
        def sections(self, request, record):         # by default, a card of the facts named in `fields`
            return [card("Checks", table(["Check", "Verdict"], rows))]

    class LocationAdmin(ServiceAdmin[Location]):     # also "Add" and "Edit"
        save_service = save_location                 # called with record=, by= and each field by its name
        write_permission = Permission.REGISTER
        fields = [...]  # or `fieldsets`; `form` may declare more; see `initial_values` and `service_values`

**Steps** (`steps`) are buttons on a record's page that lead to a form, a service and a message. Any module
may add a step or a section to any record's page:

    add_step(Recall, Step("close", "Close the recall", form=NoteForm, permission=Permission.MANAGE,
        offered=lambda recall: recall.is_open, done="The recall is closed.",
        run=lambda recall, values, by: close_recall(recall=recall, by=by, **values)))

    @section(Instrument, order=50)
    def exposures(request, instrument): return card(...)   # or "" for nothing

**Pages** (`pages`) stand alone. This one is `reverse("admin:fitness")`:

    @page("fitness/", name="fitness", menu=Menu("Work", "Fitness", icon="verified"))
    def fitness(request): return show(request, "Fitness", card(...), card(...))

`show(..., template=, context=)` takes a template that extends "taratura/page.html" and fills the block
`body`. `form_page(request, title, form, run)` is a whole form page: `run(values)` calls the service and
returns the response, and a refusal is shown at its field with all that was typed. `bound(FormClass, request)`
makes the form. `form_html(request, form, submit=, method="get")` is only the form. `once.once` keeps a form
that is sent twice from taking effect twice.

**Forms** (`forms`, `tables`). Plain Django fields need no styling. `Picker(queryset)` searches by tag or
name, and takes a barcode scanner. `TableField([Column("unit", "Unit"), ...])` edits a list of dicts, with
paste from a spreadsheet; `RangesField` and `PairsField` edit `{name: [from, to]}` and `{name: value}`.

**Components** (`components`) escape what they are given, and nest: `card`, `columns`, `facts`, `table`,
`badge`, `status_badge`, `notice`, `link`, `button`, `buttons`, `bullets`, `paragraph`, `figures`, `folded`.
Their markup is in `templates/taratura/components/`. Add a template there, in any app, and draw it with
`markup.render_component(name, **context)`. Line breaks and indentation in such a template are dropped.

**Plots** (`plots`): `plot(Line(...), Band(...), Points(...), Level(...), title=, x_label=, y_label=)` over
numbers or dates, and `bars([Bar(label, value, text)])`.
"""

from core.discovery import import_modules

import_modules(__name__)
