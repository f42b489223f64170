"""The methods. New ones go last: GIMP's positional arguments follow this order."""

from .auto import auto
from .chart import chart
from .chiou_fuh import chiou_fuh
from .correlation import correlation
from .deviation_weighted import adjacent_channels, sd_gray_world, sd_luma_gray_world, sd_luma_green
from .faded import faded
from .fuzzy import fuzzy
from .gray_point import gray_point
from .gray_world import gray_world
from .grayness import grayness_index
from .minkowski import gray_edge, shades_of_gray
from .mixed_light import mixed_light
from .opponent import opponent_response
from .pca import pca
from .quadratic import gray_world_retinex
from .retinex import perfect_reflector, retinex
from .stretch import stretch
from .underwater import underwater
from .white_background import white_background
from .white_patches import white_patches

METHODS = (
    auto,
    gray_world,
    retinex,
    perfect_reflector,
    gray_world_retinex,
    sd_gray_world,
    sd_luma_gray_world,
    sd_luma_green,
    adjacent_channels,
    white_patches,
    fuzzy,
    chiou_fuh,
    correlation,
    opponent_response,
    shades_of_gray,
    gray_edge,
    pca,
    grayness_index,
    stretch,
    gray_point,
    faded,
    underwater,
    mixed_light,
    chart,
    white_background,
)
