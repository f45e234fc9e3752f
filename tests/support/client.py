"""A page's side of the step protocol, with no browser."""


class Tab:
    """`post` takes a request's body and gives the reply's."""

    def __init__(self, post, page=""):
        self.post, self.page = post, page
        self.receipts, self.tallies, self.panels = {}, {}, {}
        self.chrome = self.reply = None

    def step(self, query, first=False, **more):
        held = {"receipts": self.receipts, "tallies": self.tallies}
        self.reply = self.post({"page": self.page, "query": query, "first": first, **held, **more})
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
            sent |= self.step(query, **more)["panels"]
        return sent

    def finish(self, query, **more):
        self.draw(query, **more)
        while self.reply["more"]:
            self.step(query, **more)
        return self

    def text(self, panel):
        return self.panels[panel]["words"] + self.panels[panel]["notes"]
