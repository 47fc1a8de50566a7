"""Two batches that overlap, and are both applied."""

from itertools import count


class Overlap:
    """Remembers a spreadsheet as a batch found it, so that what another batch does meanwhile cannot fail it.

    Users report that when both add a tab of one name, one is renamed `…_conflict123`. Nobody says what happens to row
    numbers, so there are two ways: they are taken as they stand, or with `follow_rows` they move with their rows.
    """

    def __init__(self, book, follow_rows):
        self._book, self._follow_rows = book, follow_rows
        self._titles = {tab.id: tab.title for tab in book.tabs}
        self._splices = {tab.id: len(tab.row_splices) for tab in book.tabs}

    def adjusted(self, requests):
        return [part for request in requests for part in self._adjusted(request)]

    def _adjusted(self, request):
        tabs = {tab.id: tab for tab in self._book.tabs}
        match request:
            case {"deleteSheet": {"sheetId": gone}} if gone in self._titles and gone not in tabs:
                return []
            case {"addSheet": {"properties": {"title": title} as properties}}:
                if any(tab.title == title and tab.id not in self._titles for tab in tabs.values()):
                    names = (f"{title}_conflict{number}" for number in count(123))
                    free = next(name for name in names if name not in self._book.titles)
                    return [{"addSheet": {"properties": properties | {"title": free}}}]
            case {"updateCells": {"start": {"sheetId": tab, "rowIndex": row} as start} as update} if self._follows(tab):
                rows = self._moved(tabs[tab], [row])
                return [{"updateCells": update | {"start": start | {"rowIndex": row}}} for row in rows]
            case {"deleteDimension": {"range": {"sheetId": tab} as span}} if self._follows(tab):
                rows = self._moved(tabs[tab], range(span["startIndex"], span["endIndex"]))
                spans = [span | {"startIndex": row, "endIndex": row + 1} for row in reversed(rows)]
                return [{"deleteDimension": {"range": span}} for span in spans]
        return [request]

    def _follows(self, tab_id):
        return self._follow_rows and tab_id in self._splices

    def _moved(self, tab, rows):
        """Where those of the rows that are left now stand."""
        for start, added in tab.row_splices[self._splices[tab.id] :]:
            rows = [row if row < start else row + added for row in rows if not start <= row < start - added]
        return list(rows)
