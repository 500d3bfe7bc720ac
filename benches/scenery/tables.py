"""The parts of a scene file, which is a list of (TOML header, table), and its text."""

from typing import Any

from .meshes import Vector, number

Table = tuple[str, dict[str, Any]]

# Linear RGB.
PALETTE = [
    (0.80, 0.10, 0.08),
    (0.85, 0.40, 0.05),
    (0.80, 0.70, 0.10),
    (0.12, 0.55, 0.12),
    (0.06, 0.55, 0.60),
    (0.08, 0.20, 0.80),
    (0.50, 0.12, 0.65),
    (0.75, 0.75, 0.75),
]
# (roughness, metallic)
FINISHES = [(0.8, 0.0), (0.35, 0.0), (0.45, 1.0)]
SKY = (0.30, 0.50, 0.85)
SUN = {"direction": (-0.60, -0.60, 0.35), "color": (1.0, 0.96, 0.90), "lux": 50000.0, "shadows": True}


def setting(
    eye: Vector,
    target: Vector,
    ev100: float = 14.0,
    background: Vector = SKY,
    ambient: float = 2000.0,
    sun: dict[str, Any] | None = SUN,
) -> list[Table]:
    tables: list[Table] = [
        ("[camera]", {"eye": eye, "target": target, "fov": 60.0, "ev100": ev100, "tonemap": "none"}),
        ("[environment]", {"background": background, "ambient": ambient}),
        (
            "[render]",
            {
                "shadow_size": 2048,
                "shadow_cascades": 3,
                "shadow_distance": 120.0,
                "antialiasing": "none",
                "bloom": False,
                "ambient_occlusion": False,
                "reflections": False,
            },
        ),
    ]
    return tables + ([("[sun]", sun)] if sun else [])


def thing(
    mesh: str,
    position: Vector,
    rotation: Vector,
    size: float,
    color: Vector,
    finish: Vector,
    alpha: float = 1.0,
    **extra: Any,
) -> Table:
    return "[[object]]", {
        "mesh": f"{mesh}.obj",
        "position": position,
        "rotation": rotation,
        "scale": (size,) * 3,
        "color": (*color, alpha),
        "roughness": finish[0],
        "metallic": finish[1],
        **extra,
    }


def ground(side: float, **extra: Any) -> Table:
    color = (1.0, 1.0, 1.0) if "texture" in extra else (0.45, 0.45, 0.45)
    return thing("quad", (0.0, 0.0, 0.0), (0.0, 0.0, 0.0), side, color, (0.9, 0.0), **extra)


def with_render(tables: list[Table], **keys: Any) -> list[Table]:
    """The same scene with some keys of [render] changed."""
    return [(header, table | keys if header == "[render]" else table) for header, table in tables]


def toml_value(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        return number(value)
    return "[" + ", ".join(map(toml_value, value)) + "]"


def toml_text(tables: list[Table]) -> str:
    lines = ["version = 1"]
    for header, table in tables:
        lines += ["", header, *(f"{key} = {toml_value(value)}" for key, value in table.items())]
    return "\n".join(lines) + "\n"
