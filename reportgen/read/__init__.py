"""Files in, labelled numbers out. `inputs.read_inputs` is the way in."""
