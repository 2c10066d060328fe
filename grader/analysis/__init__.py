"""What the marks say of the class: item statistics, and copying."""
