"""From modelled sums to national figures: fuel sold, derived substances and uncertainty."""
