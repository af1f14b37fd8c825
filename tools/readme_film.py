"""Make the README's moving picture."""

import cara_viz as cv
from tools.course import ROOT

if __name__ == "__main__":
    field = cv.Polytope.from_vertices(
        [[-2.0, -1.0], [0.5, -1.6], [2.3, -0.4], [1.8, 1.2], [-1, 1.6]]
    )
    f = cv.Quadratic([[2, 0.6], [0.6, 1]], [2.3, 0.28])
    cv.save(cv.ellipsoid_method(f, field, steps=10), ROOT / "docs/player.gif", fps=1.25)
