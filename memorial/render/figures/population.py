"""Population over time."""

from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, MaxNLocator

from memorial.render.figures.canvas import BLUE, INK, chart, figure, label, legend_below
from memorial.render.figures.lettering import axis_title
from memorial.sizing.population import Projection


@figure
def growth(projection: Projection) -> Figure:
    start = projection.first_year.value if projection.first_year else 0
    curve = projection.curve()
    upright = axis_title("População", next(iter(curve.values())))
    canvas, axes = chart("Ano" if start else "Anos desde o início do plano", upright, 2.4)
    axes.plot(
        [start + year for year in curve],
        [p.value for p in curve.values()],
        color=BLUE,
        label="Interpolação" if projection.spec.method == "informado" else "Projeção",
    )

    marked = {0: projection.initial} if projection.initial else {}
    marked |= {year: projection.people[year] for year in projection.years}
    points = [(start + year, people.value) for year, people in marked.items()]
    axes.plot(
        *zip(*points, strict=True), "o", color=BLUE, markersize=4, label="População de projeto"
    )
    censuses = [(each.year.value, each.people.value) for each in projection.censuses if start]
    if censuses:
        axes.plot(
            *zip(*censuses, strict=True), "s", color=INK, mfc="white", markersize=4, label="Censos"
        )

    years = [x for x, _ in (*censuses, *points)]
    room, last = (max(years) - min(years)) / 12, float("inf")
    for point, people in reversed(list(zip(points, marked.values(), strict=True))):
        if last - point[0] >= room:
            label(axes, people.text, point, (0, 5))
            last = point[0]
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FormatStrFormatter("%d"))
    axes.set_ylim(0, axes.get_ylim()[1] * 1.18)
    legend_below(canvas)
    return canvas
