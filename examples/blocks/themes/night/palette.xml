<palette ink="#e8e8f0" ground="#14141c"/>
