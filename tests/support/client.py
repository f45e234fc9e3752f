"""A page's side of the step protocol, with no browser."""


class Tab:
    """`post` takes a request's body and gives the reply's. Every fold is open unless `closed`."""

    def __init__(self, post, page="", closed=(), in_view=()):
        self.post, self.page = post, page
        self.closed, self.in_view = list(closed), list(in_view)
        self.receipts, self.tallies, self.panels = {}, {}, {}
        self.chrome = self.reply = None

    def ask(self, query, **more):
        """The body of a request for a step, or for an export."""
        seen = {"page": self.page, "query": query, "closed": self.closed, "in_view": self.in_view}
        return {**seen, "receipts": self.receipts, "tallies": self.tallies, **more}

    def step(self, query, first=False, **more):
        self.reply = self.post(self.ask(query, first=first, **more))
        self.chrome = self.reply.get("chrome", self.chrome)
        self.tallies.update(self.reply.get("tallies", {}))
        for name, update in self.reply.get("panels", {}).items():
            self.receipts[name] = update["receipt"]
            self.panels[name] = self.panels.get(name, {}) | update
        return self.reply

    def draw(self, query, **more):
        """Step until every panel shows its asymptotic result; give the updates that were sent."""
        sent = dict(self.step(query, first=True, **more).get("panels", {}))
        while self.reply.get("waiting"):
            sent |= self.step(query, **more).get("panels", {})
        return sent

    def finish(self, query, **more):
        self.draw(query, **more)
        while self.reply["more"]:
            self.step(query, **more)
        return self

    def text(self, panel):
        return self.panels[panel]["words"] + self.panels[panel]["notes"]
