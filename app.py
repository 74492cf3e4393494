"""Starts the dashboard: `streamlit run app.py`."""

import streamlit as st

from mcdpp.ui.shell import server

app = st.App(server.MAIN_SCRIPT, routes=server.ROUTES, middleware=server.MIDDLEWARE, lifespan=server.lifespan)
