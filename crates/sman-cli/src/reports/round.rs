//! The reports of the commands that send and receive data.
