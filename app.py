"""Starts the dashboard: `streamlit run app.py`."""

import streamlit as st

from mcdpp.ui import server

app = st.App(server.SHELL, routes=server.ROUTES, lifespan=server.lifespan)
