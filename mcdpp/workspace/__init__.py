"""Saved projects, their edits and background jobs. Nothing here knows Streamlit."""
