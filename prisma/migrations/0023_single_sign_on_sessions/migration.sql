-- A session that began with single sign-on lasts a day. Nothing says how an older one began, so any that may have is cut.
UPDATE fieldhouse.session SET expires_at = least(expires_at, created_at + interval '24 hours')
WHERE user_id IN (SELECT user_id FROM fieldhouse.account WHERE provider_id <> 'credential');
