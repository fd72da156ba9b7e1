"""A former name."""

from ..supplement.authors import published_leads

lead_table = published_leads
