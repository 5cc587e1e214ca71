from django.dispatch import Signal

# Sent with `run`, after the commit, when a run is created and whenever its status changes. Receivers are called in a
# process that can reach the channel layer.
run_changed = Signal()
