"""The flags that choose a recipe. `recognition.recipe.load_recipe` takes their values."""

from typing import Annotated

from typer import Option

PRESET_HELP = "default, myo-racer, spectral, sotf, pca-svm, two-channel, or a recipe in TOML."

PresetOption = Annotated[str, Option("--preset", help=PRESET_HELP)]
SetOption = Annotated[
    list[str] | None,
    Option(
        "--set",
        metavar="NAME=VALUE",
        help="Change the recipe: classifier=knn, k=5, features=rms,mav. May be repeated.",
    ),
]
