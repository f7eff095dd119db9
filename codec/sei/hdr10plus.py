"""HDR10+: the dynamic metadata of SMPTE ST 2094-40, as CTA-861 carries it in T.35 user data."""

from codec.meanings import Meanings, scaled
from codec.syntax import SyntaxReader

WINDOW_ELEMENTS = (
    (16, "window_upper_left_corner_x"),
    (16, "window_upper_left_corner_y"),
    (16, "window_lower_right_corner_x"),
    (16, "window_lower_right_corner_y"),
    (16, "center_of_ellipse_x"),
    (16, "center_of_ellipse_y"),
    (8, "rotation_angle"),
    (16, "semimajor_axis_internal_ellipse"),
    (16, "semimajor_axis_external_ellipse"),
    (16, "semiminor_axis_external_ellipse"),
    (1, "overlap_process_option"),
)
MEANINGS: Meanings = {
    "application_identifier": {4: "SMPTE ST 2094-40"},
    "num_windows": "{} processing window(s), the whole picture being the first",
    "targeted_system_display_maximum_luminance": "{} cd/m²",
    "maxscl": scaled(10, "cd/m²"),
    "average_maxrgb": scaled(10, "cd/m²"),
    "distribution_maxrgb_percentages": "{} %",
    "fraction_bright_pixels": scaled(10, "%"),
    "tone_mapping_flag": "{no|a} tone mapping curve follows",
    "knee_point_x": lambda value: f"{value / 4095:.4f}",
    "knee_point_y": lambda value: f"{value / 4095:.4f}",
    "bezier_curve_anchors": lambda value: f"{value / 1023:.4f}",
    "color_saturation_weight": scaled(8),
}


def read_hdr10plus(r: SyntaxReader) -> None:
    r.u(16, "itu_t_t35_terminal_provider_oriented_code")
    r.u(8, "application_identifier")
    version = r.u(8, "application_version")
    windows = range(r.u(2, "num_windows", high=3, low=1))
    for w in windows[1:]:
        for bits, name in WINDOW_ELEMENTS:
            r.u(bits, name, at=(w,))
    target = r.u(27, "targeted_system_display_maximum_luminance")
    _read_peak_luminance(r, "targeted_system_display_actual_peak_luminance")
    peak, average = [_read_scene_statistics(r, w) for w in windows][0]  # noqa: RUF015
    _read_peak_luminance(r, "mastering_display_actual_peak_luminance")
    for w in windows:
        if r.flag("tone_mapping_flag", (w,)):
            r.u(12, "knee_point_x", at=(w,))
            r.u(12, "knee_point_y", at=(w,))
            for i in range(r.u(4, "num_bezier_curve_anchors", at=(w,))):
                r.u(10, "bezier_curve_anchors", at=(w, i))
        if r.flag("color_saturation_mapping_flag", (w,)):
            r.u(6, "color_saturation_weight", at=(w,))
    r.run("hdr10plus_padding_bit", 1, -r.position % 8)
    r.summarise(
        f"version {version}, scene peak {peak / 10:g} cd/m², average {average / 10:g} cd/m²"
        + (f", for a display of {target} cd/m²" if target else "")
    )


def _read_scene_statistics(r: SyntaxReader, w: int) -> tuple[int, int]:
    peak = max(r.u(17, "maxscl", at=(w, i)) for i in range(3))
    average = r.u(17, "average_maxrgb", at=(w,))
    for i in range(r.u(4, "num_distribution_maxrgb_percentiles", at=(w,))):
        r.u(7, "distribution_maxrgb_percentages", at=(w, i))
        r.u(17, "distribution_maxrgb_percentiles", at=(w, i))
    r.u(10, "fraction_bright_pixels", at=(w,))
    return peak, average


def _read_peak_luminance(r: SyntaxReader, name: str) -> None:
    if r.flag(name + "_flag"):
        rows, columns = r.u(5, "num_rows_" + name), r.u(5, "num_cols_" + name)
        for i in range(rows):
            for j in range(columns):
                r.u(4, name, at=(i, j))
