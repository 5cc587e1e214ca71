"""The benchmark's rows for stability in waves and the hull form search."""

from project.kinds import compute


def measure_waves(report, side_by_side, seconds, peak_memory_of, peers_curve):
    """Takes the helpers of speed.py, and the peer's GZ curve."""
    ours, peers = side_by_side(lambda: compute("parametric-roll", "c11"), peers_curve, repeats=5)
    report(
        "C11-like, parametric rolling, 2014", f"{ours * 1e3:.1f} ms, {ours / peers:.2f} P", "at most 1 P", ours <= peers
    )
    ours, peers = side_by_side(lambda: compute("parametric-roll", "c11", edition=2020), peers_curve)
    report("The same in the time domain, 2020", f"{ours * 1e3:.0f} ms, {ours / peers:.1f} P")
    compute("hullform-search", "c11", generations=1)
    ours = seconds(lambda: compute("hullform-search", "c11"))
    report(
        "Hull form search, 3,000 designs",
        f"{ours:.1f} s, {ours / peers:.0f} P",
        "at most 3,000 P",
        ours <= 3000 * peers,
    )
    memory = peak_memory_of("hullform-search", "c11")
    report("Its peak memory", f"{memory:.0f} MB", "under 1,000 MB", memory < 1000)
