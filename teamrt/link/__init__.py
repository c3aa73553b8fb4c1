"""The team's radio link: messages, wire format, schedule and transport."""
