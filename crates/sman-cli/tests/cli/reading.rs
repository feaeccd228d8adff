//! What the commands say of how they read a file.
