"""What a stand is: its file, sensors, acquisition and interlocks."""
