"""Uses the admin as a browser without scripts would: reads a page, fills its form and sends it."""

from django.test import Client
from lxml import html


class Page:
    def __init__(self, client, response):
        self.client, self.status, self.source = client, response.status_code, response.content.decode()
        query = response.request.get("QUERY_STRING")
        self.path = response.request["PATH_INFO"]
        self.url = f"{self.path}?{query}" if query else self.path
        self.content = html.fromstring(self.source).get_element_by_id("content")
        self.text = " ".join(" ".join(self.content.itertext()).split())

    @property
    def tools(self):
        return [link.text for link in self.content.xpath(".//header//a")]

    @property
    def errors(self):
        """By the name of their field."""
        faulty = self.content.xpath(".//*[starts-with(@id, 'field-')][.//*[@class='t-error']]")
        return {one.get("id")[6:]: one.find_class("t-error")[0].text[2:] for one in faulty}

    @property
    def values(self):
        [form] = self.content.find_class("t-form")
        values = {}
        for field in form.xpath(".//*[@name][not(ancestor::template)][not(self::button)][not(@type='file')]"):
            if field.get("type") != "checkbox" or field.checked:
                values.setdefault(field.name, []).append((field.value or "").removeprefix("\n"))
        return values

    def follow(self, text):
        [link, *_] = self.content.xpath(".//a[contains(normalize-space(), $text)]", text=text)
        address = link.get("href")
        return open_page(self.client, self.path + address if address.startswith("?") else address)

    def send(self, **typed):
        """A list of dicts takes the place of a table's rows."""
        values = self.values
        for name, value in typed.items():
            if f"{name}-_rest" not in values:
                values[name] = value
                continue
            for key in [key for key in values if key.startswith(f"{name}-")]:
                values[key] = [row.get(key.removeprefix(f"{name}-"), "") for row in value]
        return Page(self.client, self.client.post(self.url, values, follow=True))


def open_page(client, url):
    return Page(client, client.get(url if url.startswith("/") else f"/admin/{url}", follow=True))


class Visitor:
    def __init__(self, user):
        self.client = Client()
        self.client.force_login(user, "django.contrib.auth.backends.ModelBackend")

    def open(self, url):
        return open_page(self.client, url)

    def find(self, text):
        return self.open(f"find/?q={text}")
