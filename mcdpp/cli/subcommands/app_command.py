"""mcdpp app"""

import typer

from mcdpp.paths import app_root


def app(context: typer.Context) -> None:
    """Start the dashboard. Flags go to `streamlit run`, as in --server.port 8600."""
    from streamlit.web.cli import main as streamlit

    # Streamlit finds .streamlit/config.toml beside the script, whatever the working folder.
    streamlit(["run", str(app_root() / "app.py"), *context.args], prog_name="streamlit")
