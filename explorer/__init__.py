"""The Streamlit app. Start it with `wnn explore`; nothing here is a public interface."""
