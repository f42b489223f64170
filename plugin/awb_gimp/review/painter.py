"""Keeps the pictures in view up to date, and tells the measuring thread which it needs."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from ..engine import Engine
from ..engine_types import PhotoState, Thumbnail
from ..folders.report import plain
from ..language import _, ngettext
from ..ui.jobs import Jobs
from ..ui.picture import Picture, Size
from .errands import Errands, Steps
from .grid import Grid
from .measuring import Measuring
from .stage import Stage
from .texts import AS_SHOT, PROPOSED, description, result_text

_REST = 150  # milliseconds on a photo before its alternatives are worked out


class Painter:
    def __init__(
        self, engine: Engine, measuring: Measuring, errands: Errands, jobs: Jobs, grid: Grid, stage: Stage
    ) -> None:
        self._engine, self._measuring, self._errands, self._jobs = (
            engine.do_patiently,
            measuring,
            errands,
            jobs,
        )
        self._grid, self._stage = grid, stage
        self._helper = ThreadPoolExecutor(1)
        self.brighten = 0.0  # the folder's
        self._shown: dict[str, object] = {}  # for each part of the stage, all that it depends on

    def prepare(self) -> None:
        """A picture asks GIMP for the monitor's colours when it is first used, so one serves for all."""
        self._stage.after.pixbuf_of(bytes(3), (1, 1))

    def update(self) -> None:
        grid, measuring = self._grid, self._measuring
        measuring.wanted_small = list(grid.tiles)
        if (current := grid.selection.current) is not None:
            measuring.wanted_large = [current, grid.layout.beside(current, 1)]
            self._update_stage(current, grid.photos[current])
        self._errands.paint("tiles", self._painting_tiles())

    def _update_stage(self, number: int, photo: PhotoState) -> None:
        stage, measuring = self._stage, self._measuring
        is_there, is_sharp = number in measuring.small, number in measuring.large
        if self._has_changed("list", number, is_there, photo["proposal"], self.brighten, stage.tile_size):
            stage.offer({})
            self._errands.paint("alternatives", iter(()))
            self._jobs.cancel("rest")
            if is_there:
                steps = self._painting_alternatives(number)
                self._jobs.soon("rest", lambda: self._errands.paint("alternatives", steps), _REST)
        if self._has_changed("looks", photo["look"]) and stage.alternatives:  # they build on its brightness
            self._errands.paint("alternatives", self._painting_alternatives(number))
        title = plain(photo["name"])
        if more := len(self._grid.selection.targets) - 1:
            title = ngettext("{name} and {count} more", "{name} and {count} more", more).format(
                name=title, count=more
            )
        stage.name(title, result_text(photo))
        stage.mark(AS_SHOT if photo["decision"] == AS_SHOT else photo["reading"] or PROPOSED)
        if self._has_changed("note", number, photo["look"], photo["decision"]):
            self._errands.paint("note", self._remarking(number, photo), first=True)
        if not is_there:
            for part, picture in ("before", stage.before), ("after", stage.after):
                self._shown.pop(part, None)
                self._errands.paint(part, iter(()))
                picture.clear()
            return
        if self._has_changed("after", number, is_sharp, stage.room, photo["look"], stage.pointed):
            after = self._painting(stage.after, stage.room, self._engine.picture_after, number, stage.pointed)
            self._errands.paint("after", after, first=True)
        if self._has_changed("before", number, is_sharp, stage.room):
            before = self._painting(stage.before, stage.room, self._engine.picture_before, number)
            self._errands.paint("before", before, first=True)

    def _has_changed(self, part: str, *causes: object) -> bool:
        old, self._shown[part] = self._shown.get(part), causes
        return old != causes

    def _remarking(self, number: int, photo: PhotoState) -> Steps:
        self._stage.remark(description(photo, self._engine.reviewed_summary(number)))
        yield

    def _painting_tiles(self) -> Steps:
        for number, tile in list(self._grid.tiles.items()):
            if number in self._measuring.small and tile.look != (look := self._grid.photos[number]["look"]):
                tile.look = look
                yield from self._painting(
                    tile.picture, self._grid.layout.room, self._engine.picture_after, number
                )

    def _painting_alternatives(self, number: int) -> Steps:
        search = self._helper.submit(self._engine.review_alternatives, number)  # keys must not wait for it
        while not search.done():
            yield
        stage, alternatives = self._stage, search.result()
        for tile, id in zip(stage.tiles, alternatives, strict=False):
            yield from self._painting(tile.picture, stage.tile_size, self._engine.close_up, number, id)
        if not stage.alternatives:
            stage.offer(alternatives | {PROPOSED: _("Proposed")})
            self.update()

    def _painting(
        self, picture: Picture, room: Size, request: Callable[..., Thumbnail], *what: object
    ) -> Steps:
        converter = self._stage.after
        thumbnail = request(converter.in_pixels(room), *what)
        picture.show_pixbuf(
            converter.pixbuf_of(thumbnail["pixels"], (thumbnail["width"], thumbnail["height"]))
        )
        yield
